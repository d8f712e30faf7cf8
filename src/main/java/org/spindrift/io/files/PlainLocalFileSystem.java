package org.spindrift.io.files;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Hadoop's local file system, without its checksum files, and without the chmod process that it
 * starts for every new file. Permissions follow the user's umask.
 */
final class PlainLocalFileSystem extends RawLocalFileSystem {
  static final PlainLocalFileSystem INSTANCE = new PlainLocalFileSystem();

  private PlainLocalFileSystem() {
    setConf(new Configuration(false));
    statistics = new Statistics("file");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {
    // Keeps the permissions that the umask gave.
  }

  /** Throws with the cause, where Hadoop would only return false. */
  @Override
  public boolean mkdirs(Path path) throws IOException {
    File folder = pathToFile(path);
    if (!folder.isDirectory()) {
      Files.createDirectories(folder.toPath());
    }
    return true;
  }
}
