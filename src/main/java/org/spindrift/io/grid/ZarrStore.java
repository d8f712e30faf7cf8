package org.spindrift.io.grid;

import java.util.List;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.files.ZipArchive;

/** The files of a Zarr store, by their paths within it. The path of a folder ends with a slash. */
interface ZarrStore extends AutoCloseable {
  /** In bytes, or −1 if there is no such file. */
  long size(String path);

  byte[] read(String path, long start, int length);

  /** The names of the folders in a folder, in order. */
  List<String> list(String folder);

  @Override
  default void close() {}

  /** A store on any Hadoop file system. */
  record InFolder(Location root) implements ZarrStore {
    @Override
    public long size(String path) {
      return root.child(path).status().filter(s -> s.isFile()).map(s -> s.getLen()).orElse(-1L);
    }

    @Override
    public byte[] read(String path, long start, int length) {
      try (SeekableFile file = new SeekableFile(root.child(path))) {
        return file.read(start, length).array();
      }
    }

    @Override
    public List<String> list(String folder) {
      Location parent = folder.isEmpty() ? root : root.child(folder);
      return parent.list().stream().filter(name -> parent.child(name).isFolder()).toList();
    }
  }

  /** A store in an archive, at its top or in the folder {@code root}. */
  record InArchive(ZipArchive zip, String root) implements ZarrStore {
    @Override
    public long size(String path) {
      return zip.has(root + path) ? zip.size(root + path) : -1;
    }

    @Override
    public byte[] read(String path, long start, int length) {
      return zip.read(root + path, start, length);
    }

    @Override
    public List<String> list(String folder) {
      String prefix = root + folder;
      return zip.names().stream()
          .filter(name -> name.startsWith(prefix) && name.indexOf('/', prefix.length()) > 0)
          .map(name -> name.substring(prefix.length(), name.indexOf('/', prefix.length())))
          .distinct()
          .sorted()
          .toList();
    }

    @Override
    public void close() {
      zip.close();
    }
  }
}
