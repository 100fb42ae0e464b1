import { network } from "./network.ts";
import { findPsk, PSK } from "./pki.ts";

export const device = { psk: PSK, ciphersuites: ["TLS_PSK_WITH_AES_128_CCM_8"] };
export const gateway = { psk: findPsk };

export function established(client = {}, server = {}) {
  const net = network({ ...gateway, ...server });
  return [net, net.echo(net.connect({ ...device, ...client }))];
}

/** The datagram of a message that the network did not carry. */
export function intercepted(net, side, text) {
  const { fate } = net;
  net.fate = () => [];
  side.say(text);
  net.fate = fate;
  return net.log.at(-1).datagram;
}
