package dealsmith.io.files;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.jspecify.annotations.Nullable;

/** Access to any Hadoop file system, from the driver or a task. */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Set<String> OBJECT_STORES = Set.of("s3a", "s3");

  private final PackedConfiguration configuration;
  private final transient @Nullable Listing listing;

  public Storage(Configuration configuration) {
    this(new PackedConfiguration(configuration), null);
  }

  private Storage(PackedConfiguration configuration, @Nullable Listing listing) {
    this.configuration = configuration;
    this.listing = listing;
  }

  /**
   * A view for many questions about one folder's tree. On an object store it answers them from one
   * listing, and so shows no later change. Called on such a view, this method adds another folder
   * of the same store to the view. Other file systems answer cheaply, and are asked each time.
   */
  public Storage listing(Path folder) throws IOException {
    if (!OBJECT_STORES.contains(String.valueOf(folder.toUri().getScheme()))) {
      return this;
    }
    Listing known = listing == null ? new Listing(of(folder)) : listing;
    known.include(folder);
    return new Storage(configuration, known);
  }

  public Configuration configuration() {
    return configuration.value();
  }

  /**
   * The file system of a path. Local files get no .crc files, which would go stale when a user
   * edits the file.
   */
  public FileSystem of(Path path) throws IOException {
    FileSystem files = path.getFileSystem(configuration.value());
    if (listing != null && listing.getUri().equals(files.getUri())) {
      return listing;
    }
    return files instanceof LocalFileSystem local ? local.getRaw() : files;
  }

  /** A path that the user gave, made absolute so that it means the same on every executor. */
  public Path resolve(String path) {
    try {
      Path given = new Path(path);
      return of(given).makeQualified(given);
    } catch (UnsupportedFileSystemException
        | UnknownHostException
        | RuntimeException
        | LinkageError e) {
      throw DealsmithException.usage(
          "Cannot use the path '"
              + path
              + "': "
              + DealsmithException.reason(e)
              + ". Check its spelling, and that Spark has a connector for it."
              + (path.startsWith("s3")
                  ? " S3 needs s3a:// and the jars of hadoop-aws: see docs/running/stores.md."
                  : ""));
    } catch (IOException e) {
      throw failure("reach " + path, e);
    }
  }

  /** The error for a store that did not answer, which is no sign that a file is damaged. */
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

  public Optional<FileStatus> status(Path path) throws IOException {
    return status(of(path), path);
  }

  static Optional<FileStatus> status(FileSystem files, Path path) throws IOException {
    try {
      return Optional.of(files.getFileStatus(path));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  public byte[] read(Path file) throws IOException {
    FileSystem files = of(file);
    if (files instanceof Listing listed) {
      return listed.read(file);
    }
    try (InputStream in = files.open(file)) {
      return in.readAllBytes();
    }
  }

  public Optional<byte[]> readIfPresent(Path file) throws IOException {
    try {
      return Optional.of(read(file));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  /** Whether a file is there, with exactly these bytes. */
  public boolean holds(Path file, byte[] bytes) throws IOException {
    return Arrays.equals(readIfPresent(file).orElse(null), bytes);
  }

  /**
   * A small text file, in whichever encoding it was saved. Only what is wrong with the file itself
   * is an {@link IOException}: a store that does not answer is a {@link #failure}.
   */
  public String readText(Path file) throws IOException {
    byte[] bytes;
    try {
      bytes = read(file);
    } catch (IOException e) {
      if (e instanceof FileNotFoundException || isLocal(file)) {
        throw e;
      }
      throw failure("read " + file, e);
    }
    return TextDecoder.readAll(new ByteArrayInputStream(bytes));
  }

  /**
   * Gives a file the bytes of a draft, so that a reader finds the old bytes or the new. A disk and
   * HDFS do that by a rename. On S3 a rename is several steps, and a write is one.
   */
  public void replace(Path file, Path draft) throws IOException {
    if (isLocal(file)) {
      Files.move(local(draft), local(file), StandardCopyOption.ATOMIC_MOVE);
    } else if (of(file) instanceof DistributedFileSystem hdfs) {
      hdfs.rename(draft, file, Options.Rename.OVERWRITE);
    } else {
      write(file, read(draft));
    }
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

  /**
   * A Hadoop configuration that travels with every job, although only the scan reads it. So it goes
   * as one array, and is unpacked when first asked for. Hadoop's own serialization is slower, since
   * it compresses each entry.
   */
  private static final class PackedConfiguration implements Serializable {
    private static final long serialVersionUID = 1L;

    private byte @Nullable [] packed;
    private transient @Nullable Configuration value;

    PackedConfiguration(Configuration value) {
      this.value = value;
    }

    synchronized Configuration value() {
      if (value == null) {
        Configuration unpacked = new Configuration(false);
        SerializationUtils.<HashMap<String, String>>deserialize(requireNonNull(packed))
            .forEach(unpacked::set);
        value = unpacked;
      }
      return value;
    }

    private synchronized void writeObject(ObjectOutputStream out) throws IOException {
      if (packed == null) {
        HashMap<String, String> entries = new HashMap<>();
        value().forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
        packed = SerializationUtils.serialize(entries);
      }
      out.defaultWriteObject();
    }
  }
}
