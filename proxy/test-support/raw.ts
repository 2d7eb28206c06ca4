import { once } from 'node:events';
import net, { type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** A server on loopback that speaks whatever `handle` writes, for the current test. */
export async function serveRaw(handle: (socket: Socket) => void) {
  const sockets = new Set<Socket>();
  const server = net.createServer((socket) => {
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
    handle(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Sends Latin-1 text, and gives all that comes back until the connection closes or has been silent for that long. */
export function sendRaw(url: string, text: string, silence = 5000) {
  const socket = net.connect(Number(new URL(url).port), '127.0.0.1');
  let reply = '';
  socket.on('data', (chunk) => (reply += chunk.toString('latin1'))).on('error', () => {});
  socket.setTimeout(silence, () => socket.destroy()).write(text, 'latin1');
  return new Promise<string>((resolve) => socket.on('close', () => resolve(reply)));
}
