import { InputError } from '../problems/input-error.js';

/** Bad input that has a status of its own. Any other is a 400. */
export class Refusal extends InputError {
  readonly status: 401 | 403 | 404 | 409 | 413 | 429;

  constructor(status: Refusal['status'], place: string, cause: string, cure: string) {
    super([{ place, cause, cure }]);
    this.status = status;
  }
}
