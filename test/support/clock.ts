const realNow = Date.now;

/** Returns `advance(ms)`, which moves the service's clock until the test ends. */
export function useClock() {
  afterEach(() => {
    Date.now = realNow;
  });
  return (ms) => {
    const before = Date.now;
    Date.now = () => before() + ms;
  };
}

export const inMs = (ms) => new Date(Date.now() + ms).toISOString();
