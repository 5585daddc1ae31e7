const CHUNK_BYTES = 1 << 20;
const POWERS = Float64Array.from({ length: 16 }, (_, exponent) => 10 ** exponent);
const [MINUS, POINT, ZERO] = Buffer.from('-.0');

/** Collects text as bytes. Tables have hundreds of millions of digits, and making strings of them is several times slower. */
export class ByteSink {
  private bytes = Buffer.allocUnsafe(1024);
  private at = 0;

  get isFull(): boolean {
    return this.at >= CHUNK_BYTES;
  }

  /** Everything since the last call. */
  take(): Uint8Array {
    const taken = Buffer.from(this.bytes.subarray(0, this.at));
    this.at = 0;
    return taken;
  }

  byte(code: number): void {
    this.reserve(1);
    this.bytes[this.at++] = code;
  }

  /** For the short pieces that every row repeats. */
  copy(piece: Uint8Array): void {
    this.reserve(piece.length);
    const { bytes, at } = this;
    if (piece.length > 24) bytes.set(piece, at);
    else for (let i = 0; i < piece.length; i++) bytes[at + i] = piece[i];
    this.at += piece.length;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.at += this.bytes.write(text, this.at);
  }

  /** Writes the text if it is ASCII that no format need quote or escape, and says whether it did. */
  plainText(text: string): boolean {
    this.reserve(text.length);
    const { bytes, at } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      const isAlphanumeric = (code >= 48 && code <= 57) || ((code | 32) >= 97 && (code | 32) <= 122);
      const isJoiner = code === 95 || code === MINUS || code === POINT || (code === 32 && i + 1 < text.length);
      if (!isAlphanumeric && !(isJoiner && i > 0)) return false;
      bytes[at + i] = code;
    }
    this.at += text.length;
    return true;
  }

  /** A finite number, rounded to at most 15 places, without trailing zeros. */
  decimal(value: number, places: number): void {
    const units = Math.round(value * POWERS[places]);
    const size = Math.abs(units);
    if (size >= 1e15) return this.text(String(units / POWERS[places]));
    this.reserve(20);
    if (units < 0) this.bytes[this.at++] = MINUS;
    const whole = Math.floor(size / POWERS[places]);
    let count = 1;
    while (whole >= POWERS[count]) count++;
    this.digits(whole, count);
    const fraction = size - whole * POWERS[places];
    if (fraction === 0) return;
    this.bytes[this.at++] = POINT;
    this.digits(fraction, places);
    while (this.bytes[this.at - 1] === ZERO) this.at--;
  }

  private digits(whole: number, count: number): void {
    if (count > 9) {
      const high = Math.floor(whole / 1e9);
      this.digits(high, count - 9);
      return this.digits(whole - high * 1e9, 9);
    }
    const { bytes, at } = this;
    for (let i = count - 1, left = whole | 0; i >= 0; i--) {
      const tens = (left / 10) | 0;
      bytes[at + i] = ZERO + left - 10 * tens;
      left = tens;
    }
    this.at += count;
  }

  private reserve(count: number): void {
    if (this.at + count > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (this.at + count));
  }
}
