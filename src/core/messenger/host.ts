import type { Chat } from '../chat/chat.ts';
import type { MeshTime } from '../clock/mesh-time.ts';
import type { MeshNode } from '../mesh/node.ts';
import type { Task } from './jobs.ts';

/** What the messenger offers the rules that it runs while a profile is open. */
export interface Host {
  readonly mesh: MeshNode;
  readonly chat: Chat;
  /** The time of the input that is being handled. */
  now(): MeshTime;
  /** Runs a task up to its first job. A lock abandons it, and an error that it throws becomes a warning. */
  start(task: Task): void;
  publish(packet: Uint8Array): void;
  /** The chat has changed, and should be stored. */
  changed(): void;
}
