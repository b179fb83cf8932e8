import util from 'node:util';
import type { Problem } from '../../core/problems/config-error.js';
import { escapeControls } from '../../core/problems/format.js';
import type { Flags } from './flags.js';

type Style = Parameters<typeof util.styleText>[0];
export type Paint = (style: Style, text: string) => string;

export const unpainted: Paint = (_, text) => text;

/** Colour on a terminal only, and not under NO_COLOR. Node has `styleText` from 20.12. */
export function painterFor(stream: NodeJS.WriteStream): Paint {
  if (!stream.isTTY || process.env.NO_COLOR || process.env.TERM === 'dumb' || !('styleText' in util)) return unpainted;
  return (style, text) => util.styleText(style, text, { validateStream: false });
}

/** Resolves when the text has been written. A reader that has gone away, such as `head`, is no failure. */
export function print(stream: NodeJS.WriteStream, text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
    stream.write(text, (error) => {
      const { code } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
      if (error && code !== 'EPIPE' && code !== 'ERR_STREAM_DESTROYED') reject(error);
      else resolve();
    });
  });
}

export function problemText(problems: readonly Problem[], { compact, trace }: Flags, paint: Paint): string {
  const texts = problems.map(({ message, severity, code, cause }) => {
    const [heading, ...details] = message.split('\n');
    const coloured = heading.replace(`${code}`, (text) =>
      paint(['bold', severity === 'error' ? 'red' : 'yellow'], text),
    );
    const lines = [...(compact ? [] : details), ...(trace ? framesOf(cause) : [])];
    return [coloured, ...lines.map((line) => paint('dim', line))].join('\n') + '\n';
  });
  return texts.join(compact ? '' : '\n');
}

/** Only the frames of a stack trace, as its message may hold a secret. */
export function framesOf(error: unknown): string[] {
  const { stack } = Object(error) as Partial<Error>;
  const lines = typeof stack === 'string' ? stack.split('\n') : [];
  return lines.filter((line) => line.startsWith('    at ')).map(escapeControls);
}

/** JSON escapes the first 32 control characters itself, but a terminal obeys others too. */
export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2).replace(/[\x7f-\x9f]/g, escapeControls)}\n`;
}
