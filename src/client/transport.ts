export interface Sending {
  method: string;
  headers: Record<string, string>;
  body: BodyInit | undefined;
}

/** `fetch`, or where it cannot tell how much of a body has gone, a browser's older way. Both reject with a TypeError. */
export function transmit(url: string, sending: Sending, onProgress?: (share: number) => void): Promise<Response> {
  if (!onProgress || typeof XMLHttpRequest === "undefined") return fetch(url, sending);
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(sending.method, url);
    for (const [name, value] of Object.entries(sending.headers)) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => onProgress(total > 0 ? loaded / total : 0);
    request.onload = () => resolve(new Response(request.responseText || null, { status: request.status }));
    request.onerror = () => reject(new TypeError("The request failed"));
    request.send(sending.body as XMLHttpRequestBodyInit);
  });
}
