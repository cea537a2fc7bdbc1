import { QrReader } from './reader.ts';

export type Trouble = 'missing' | 'refused' | 'failed';

/** A card's code is over a hundred modules wide, and a camera's default of 640 × 480 is too coarse for it. */
const SHARP: MediaTrackConstraints = {
  width: { ideal: 1920 },
  height: { ideal: 1080 },
  facingMode: 'environment',
};
const REST_MS = 100;
const TROUBLES: Record<string, Trouble> = {
  NotFoundError: 'missing',
  NotAllowedError: 'refused',
  SecurityError: 'refused',
};

export function troubleOf(error: unknown): Trouble {
  return (error instanceof DOMException && TROUBLES[error.name]) || 'failed';
}

/**
 * Shows the camera in `video` until it sees a FoSAM code, and gives that code's text; or null once `signal`
 * aborts. However it ends, the camera is off afterwards.
 */
export async function scan(
  video: HTMLVideoElement,
  signal: AbortSignal,
  onOtherCode: () => void,
): Promise<string | null> {
  const stream = await navigator.mediaDevices.getUserMedia({ video: SHARP });
  const reader = new QrReader();
  function switchOff(): void {
    for (const track of stream.getTracks()) track.stop();
    reader.close();
  }
  signal.addEventListener('abort', switchOff);
  try {
    if (signal.aborted) return null;
    video.srcObject = stream;
    await video.play();
    for (let turn = 0; !signal.aborted; turn++) {
      if (!stream.active) throw new Error('The camera has gone.');
      const { text, isOurs } = await reader.read({ picture: await createImageBitmap(video), turn });
      if (isOurs) return text;
      if (text !== null) onOtherCode();
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    }
    return null;
  } finally {
    switchOff();
  }
}
