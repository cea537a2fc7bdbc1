/**
 * A second implementation, from docs/protocol.md, on @noble/curves and node:crypto. It shares no code with
 * the product, so where the two agree the document is right as well.
 */
import { createDecipheriv, createHash, createHmac, hkdfSync } from 'node:crypto';
import { bls12_381 as bls } from '@noble/curves/bls12-381.js';
import { ed25519, x25519 } from '@noble/curves/ed25519.js';

const { Fr, Fp12 } = bls.fields;
const [G1, G2] = [bls.G1.Point, bls.G2.Point];
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const split = (bytes, size) =>
  Array.from({ length: bytes.length / size }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
const scalar = (random) => Fr.create(BigInt(`0x${Buffer.from(random(64)).toString('hex')}`));
const dot = (u, v) => Fr.create(u[0] * v[0] + u[1] * v[1]);

export const sha256 = (...parts) =>
  createHash('sha256')
    .update(join(...parts))
    .digest();
export const encode = (points) => join(...points.map((point) => point.toBytes(true)));
export const digits = (epoch) => [4, 3, 2, 1, 0].map((i) => BigInt(((epoch >> (5 * i)) & 31) + 1));
export const generatorPairing = () => Fp12.toBytes(bls.pairing(G1.BASE, G2.BASE));

export function setup(random) {
  const pair = () => [scalar(random), scalar(random)];
  const [a, b] = [pair(), pair()];
  const x = Array.from({ length: 6 }, pair);
  const y = Array.from({ length: 6 }, pair);
  const [xPrime, yPrime] = pair();
  const Z = x.flatMap((_, i) => [0, 1].map((j) => dot(a, [y[i][j], x[i][j]])));
  const publicKey = encode([...a, ...Z, dot(a, [yPrime, xPrime])].map((s) => G1.BASE.multiply(s)));
  return { b, x, y, xPrime, yPrime, publicKey };
}

export function nodeKey({ b, x, y, xPrime, yPrime }, id, random) {
  const sum = (v) => [0, 1].map((j) => id.reduce((total, digit, i) => total + digit * v[i + 1][j], v[0][j]));
  const row = (s) => {
    const t = b.map((entry) => Fr.mul(entry, s));
    const deeper = x.flatMap((_, i) => (i > id.length ? [dot(x[i], t), dot(y[i], t)] : []));
    return [...t, dot(sum(x), t), dot(sum(y), t), ...deeper];
  };
  const lift = (entries) => entries.map((entry) => G2.BASE.multiply(Fr.create(entry)));
  const k = row(scalar(random));
  k[2] += xPrime;
  k[3] += yPrime;
  return { k: lift(k), h: id.length < 5 ? lift(row(scalar(random))) : [] };
}

export function delegate(parent, path, random) {
  const down = (row, d) => [
    row[0],
    row[1],
    row[2].add(row[4].multiply(d)),
    row[3].add(row[5].multiply(d)),
    ...row.slice(6),
  ];
  const [k, h] = [parent.k, parent.h].map((row) => path.reduce(down, row));
  const s = scalar(random);
  const S = k.length > 4 && scalar(random);
  return {
    k: k.map((entry, i) => entry.add(h[i].multiply(s))),
    h: S ? h.map((entry) => entry.multiply(S)) : [],
  };
}

export function encapsulate(publicKey, epoch, random) {
  const p = split(publicKey, 48).map((bytes) => G1.fromBytes(bytes));
  const Z = [0, 1].map((j) =>
    digits(epoch).reduce((sum, d, i) => sum.add(p[4 + 2 * i + j].multiply(d)), p[2 + j]),
  );
  const r = scalar(random);
  const capsule = encode([p[0], p[1], ...Z].map((point) => point.multiply(r)));
  return { capsule, K: Buffer.from(Fp12.toBytes(bls.pairing(p[14].multiply(r), G2.BASE))) };
}

export function decapsulate(leafKey, capsule) {
  const c = split(capsule, 48).map((bytes) => G1.fromBytes(bytes));
  const k = split(leafKey, 96).map((bytes) => G2.fromBytes(bytes));
  const pairs = [k[3], k[2], k[0].negate(), k[1].negate()].map((g2, i) => ({ g1: c[i], g2 }));
  return Buffer.from(Fp12.toBytes(bls.pairingBatch(pairs)));
}

export function readCard(card) {
  const signingKey = card.subarray(5, 37);
  return {
    valid: ed25519.verify(card.subarray(-64), join('fosam/1 card', card.subarray(0, -64)), signingKey),
    fingerprint: sha256('fosam/1 fingerprint', signingKey).subarray(0, 20),
    exchangeKey: card.subarray(37, 69),
    hibeKey: card.subarray(69, 789),
    name: card.subarray(790, 790 + card[789]).toString(),
  };
}

function decrypt(packet, secret, salt) {
  const material = Buffer.from(
    hkdfSync('sha256', secret, salt, join('fosam/1 packet', packet.subarray(0, 197)), 44),
  );
  const decipher = createDecipheriv('aes-256-gcm', material.subarray(0, 32), material.subarray(32));
  decipher.setAuthTag(packet.subarray(-16));
  return { material, plaintext: join(decipher.update(packet.subarray(197, -16)), decipher.final()) };
}

export function openPost(packet, invitation) {
  const group = sha256('fosam/1 group', invitation.subarray(0, -40)).subarray(0, 16);
  let key = invitation.subarray(-36, -4);
  for (let e = invitation.readUInt32BE(invitation.length - 40); e < packet.readUInt32BE(1); e++)
    key = sha256('fosam/1 group key', key);
  const { plaintext } = decrypt(packet, key, group);
  const end = 34 + plaintext.readUInt16BE(32);
  const signed = join('fosam/1 post', group, packet.subarray(0, 197), plaintext.subarray(0, end));
  const authentic = ed25519.verify(plaintext.subarray(end, end + 64), signed, plaintext.subarray(0, 32));
  return { authentic, body: plaintext.subarray(34, end) };
}

/** Opens a packet whose byline is a fingerprint, and returns every value on the way. */
export function open(packet, leafKey, exchangeSecret, recipient, author) {
  const header = packet.subarray(0, 197);
  const K = decapsulate(leafKey, header.subarray(5));
  const { material, plaintext } = decrypt(packet, K, sha256(recipient.hibeKey));

  const end = 23 + plaintext.readUInt16BE(21);
  const shared = x25519.getSharedSecret(exchangeSecret, author.exchangeKey);
  const info = join('fosam/1 author', author.fingerprint, recipient.fingerprint);
  const authorKey = Buffer.from(hkdfSync('sha256', shared, '', info, 32));
  const tag = createHmac('sha256', authorKey)
    .update(join(header, plaintext.subarray(0, end)))
    .digest()
    .subarray(0, 16);
  const authentic =
    plaintext.subarray(1, 21).equals(author.fingerprint) && tag.equals(plaintext.subarray(end, end + 16));
  return {
    K,
    material,
    authorKey,
    letter: plaintext.subarray(0, end + 16),
    body: plaintext.subarray(23, end),
    authentic,
  };
}
