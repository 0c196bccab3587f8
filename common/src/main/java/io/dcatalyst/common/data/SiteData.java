package io.dcatalyst.common.data;

/** One agent's rows in memory: a shard of numbered features, or a frame of named columns. */
public interface SiteData {
  int rows();
}
