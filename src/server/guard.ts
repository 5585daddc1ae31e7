import { createHash, timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { Refusal } from './refusal.js';

const COOKIE = 'tsunagi_token';

export function isLoopback(host: string): boolean {
  return /^(localhost|127\.\d+\.\d+\.\d+|::1|\[::1\])$/i.test(host);
}

/**
 * A page of another site may send requests to this machine, or have its own name lead here. So without a token the Host
 * must be a name of this machine itself, and in any case a browser's request must come from this server's own page.
 */
export function guard(token: string | undefined): MiddlewareHandler {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const isToken = (given = ''): boolean => timingSafeEqual(digest(given), digest(token ?? ''));
  return async (context, next) => {
    const { req } = context;
    const [host = '', origin, site] = ['host', 'origin', 'sec-fetch-site'].map((name) => req.header(name));
    context.header('X-Content-Type-Options', 'nosniff');
    context.header('X-Frame-Options', 'DENY');
    context.header('Cache-Control', 'no-store');
    if (token === undefined && !isLoopback(host.replace(/:\d+$/, '')))
      throw new Refusal(
        403,
        'Host',
        'This server answers only to 127.0.0.1 and localhost.',
        'Start it with --token to use another name.',
      );
    if (
      (origin !== undefined && origin.replace(/^https?:\/\//, '') !== host) ||
      (req.path !== '/' && ['cross-site', 'same-site'].includes(site ?? ''))
    )
      throw new Refusal(
        403,
        'Origin',
        'The request comes from the page of another site.',
        "Use this server's own page, or a program.",
      );
    if (token === undefined) return next();
    if (req.path === '/' && isToken(req.query('token'))) {
      setCookie(context, COOKIE, token, { httpOnly: true, sameSite: 'Lax' });
      return context.redirect('/');
    }
    if (isToken(req.header('authorization')?.replace(/^Bearer +/i, '')) || isToken(getCookie(context, COOKIE)))
      return next();
    context.header('WWW-Authenticate', 'Bearer');
    throw new Refusal(
      401,
      'Authorization',
      'The token is missing or wrong.',
      'Send "Authorization: Bearer TOKEN", or open /?token=TOKEN.',
    );
  };
}
