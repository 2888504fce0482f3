/**
 * Lets the page handle input and paint. Unlike a timer, a message is not held back in a hidden tab.
 * @returns {Promise<unknown>}
 */
export const nextTask = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
