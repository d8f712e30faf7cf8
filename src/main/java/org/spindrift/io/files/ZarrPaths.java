package org.spindrift.io.files;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Tells a Zarr store, which is one input though it is a folder, by its files of metadata. */
public final class ZarrPaths {
  /** Version 3's file for any node, and version 2's for an array and for a group. */
  public static final List<String> METADATA = List.of("zarr.json", ".zarray", ".zgroup");

  private ZarrPaths() {}

  /** Empty unless the folder is a store. */
  public static Optional<Location> metadataOf(Location folder) {
    return METADATA.stream().map(folder::child).filter(Location::exists).findFirst();
  }

  /** What the paths of a store begin with, if there is one among those of an archive. */
  public static Optional<String> rootAmong(List<String> paths) {
    return paths.stream()
        .filter(path -> METADATA.contains(path.substring(path.lastIndexOf('/') + 1)))
        .map(path -> path.substring(0, path.lastIndexOf('/') + 1))
        .min(Comparator.comparingInt(String::length));
  }
}
