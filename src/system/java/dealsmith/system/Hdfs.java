package dealsmith.system;

import dealsmith.testing.Cli;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** HDFS with one data node, in this process, on loopback. */
final class Hdfs implements AutoCloseable {
  /** The settings of a client, which would otherwise pause for 400 ms on closing most files. */
  static final Map<String, String> CLIENT =
      Map.of(
          "dfs.client.block.write.locateFollowingBlock.initial.delay.ms", "5",
          "dfs.client.block.write.locateFollowingBlock.retries", "14");

  private final MiniDFSCluster cluster;

  Hdfs() throws IOException {
    Configuration configuration = new Configuration();
    configuration.set("dfs.permissions.enabled", "false");
    CLIENT.forEach(configuration::set);
    cluster = new MiniDFSCluster.Builder(configuration, Cli.scratch().toFile()).build();
  }

  /** Those settings as Spark takes them, each after the given start of an option. */
  static List<String> clientOptions(String start) {
    return CLIENT.entrySet().stream().map(setting -> start + "spark.hadoop." + setting).toList();
  }

  /** A path's address. */
  String at(String path) {
    return "hdfs://127.0.0.1:" + cluster.getNameNodePort() + "/" + path;
  }

  /** Copies a local file or folder in, and returns its address. */
  String put(Path local) throws IOException {
    String address = at(local.getFileName().toString());
    cluster
        .getFileSystem()
        .copyFromLocalFile(new org.apache.hadoop.fs.Path(local.toUri()), inside(address));
    return address;
  }

  /** Copies a folder out. */
  Path fetch(String address) throws IOException {
    Path local = Cli.scratch().resolve("fetched");
    cluster
        .getFileSystem()
        .copyToLocalFile(
            false, inside(address), new org.apache.hadoop.fs.Path(local.toUri()), true);
    return local;
  }

  private static org.apache.hadoop.fs.Path inside(String address) {
    return new org.apache.hadoop.fs.Path(URI.create(address).getPath());
  }

  @Override
  public void close() {
    cluster.close();
  }
}
