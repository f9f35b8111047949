package dealsmith.io.files;

import dealsmith.error.DealsmithException;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.spark.util.SerializableConfiguration;

/** Access to any Hadoop file system, from the driver or a task. */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1L;

  private final SerializableConfiguration configuration;

  public Storage(Configuration configuration) {
    this.configuration = new SerializableConfiguration(configuration);
  }

  public Configuration configuration() {
    return configuration.value();
  }

  /** The file system of a path. Local files get no checksum twins, which go stale on an edit. */
  public FileSystem of(Path path) throws IOException {
    FileSystem files = path.getFileSystem(configuration.value());
    return files instanceof LocalFileSystem local ? local.getRaw() : files;
  }

  /** A path that the user gave, made absolute so that it means the same on every executor. */
  public Path resolve(String path) {
    try {
      Path given = new Path(path);
      return of(given).makeQualified(given);
    } catch (UnsupportedFileSystemException | UnknownHostException | RuntimeException e) {
      throw DealsmithException.usage(
          "Cannot use the path '"
              + path
              + "': "
              + DealsmithException.reason(e)
              + ". Check its spelling, and that Spark has a connector for it.");
    } catch (IOException e) {
      throw failure("reach " + path, e);
    }
  }

  /** A failure of the store, which says nothing about the files in it. */
  public static DealsmithException failure(String attempt, IOException cause) {
    return DealsmithException.failure(
        "Cannot "
            + attempt
            + ": "
            + DealsmithException.reason(cause)
            + ". Check the store, the credentials and the permissions, and run again.");
  }

  public boolean exists(Path path) throws IOException {
    return of(path).exists(path);
  }

  /** What a folder holds, in name order; nothing if it does not exist. */
  public List<FileStatus> list(Path folder) throws IOException {
    try {
      return Arrays.stream(of(folder).listStatus(folder)).sorted().toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  public byte[] read(Path file) throws IOException {
    try (InputStream in = of(file).open(file)) {
      return in.readAllBytes();
    }
  }

  /** A small text file, in whichever encoding it was saved. */
  public String readText(Path file) throws IOException {
    return TextDecoder.readAll(of(file).open(file));
  }

  public void write(Path file, byte[] bytes) throws IOException {
    try (OutputStream out = create(file)) {
      out.write(bytes);
    }
  }

  /**
   * Creates a file and its folders. Hadoop's local way would start a process to set permissions.
   */
  public OutputStream create(Path file) throws IOException {
    if (!isLocal(file)) {
      return of(file).create(file, true);
    }
    Files.createDirectories(local(file.getParent()));
    return Files.newOutputStream(local(file));
  }

  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  /** A local path, as the JDK names it. */
  public static java.nio.file.Path local(Path path) {
    return new File(path.toUri().getPath()).toPath();
  }

  /** A path as a person would write it. */
  public static String shown(Path path) {
    return isLocal(path) ? path.toUri().getPath() : path.toString();
  }

  /** An entry of a folder, whatever characters its name holds. */
  public static Path child(Path folder, String name) {
    return new Path(folder, new Path(null, null, "./" + name));
  }
}
