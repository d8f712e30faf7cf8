package org.spindrift.blocks;

/**
 * Blocks that are usually read once, as a forecast is by its analysis. They are cached only if an
 * earlier reader asks, so that the model still runs once and the usual cycle pays for no cache.
 */
public final class CachedOnDemand<T> {
  private Blocks<T> blocks;
  private boolean isCached;

  /** {@code isCached} tells whether the blocks are already cheap to read again. */
  public CachedOnDemand(Blocks<T> blocks, boolean isCached) {
    this.blocks = blocks;
    this.isCached = isCached;
  }

  /** For the last reader. */
  public Blocks<T> get() {
    return blocks;
  }

  /** For a reader that others will follow. */
  public Blocks<T> cache() {
    if (!isCached) {
      blocks = blocks.cache();
      isCached = true;
    }
    return blocks;
  }

  public boolean isCached() {
    return isCached;
  }
}
