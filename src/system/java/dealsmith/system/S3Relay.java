package dealsmith.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dealsmith.testing.Cli;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;

/** Stands between a driver and the S3 server, where a test can count, hold or break requests. */
final class S3Relay implements AutoCloseable {
  /** What becomes of a request. */
  enum Fate {
    PASS,
    /** It is answered with 503, as by an overloaded server. */
    BUSY,
    /** The connection closes before the server sees it. */
    DROPPED,
    /** The server carries it out, and its answer is lost. */
    UNANSWERED,
    /** The answer stops after its first thousand bytes. */
    CUT_SHORT
  }

  private static final Pattern LENGTH = Pattern.compile("(?im)^content-length: *(\\d+)");

  private final ServerSocket door = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
  private volatile int serverPort;
  private volatile Function<String, Fate> judge = request -> Fate.PASS;

  S3Relay(S3Server server) throws IOException {
    leadTo(server);
    threads.execute(this::accept);
  }

  /** Changes the server, and hangs up on those who are connected to another. */
  void leadTo(S3Server server) {
    if (serverPort != server.port) {
      serverPort = server.port;
      clients.forEach(IOUtils::closeQuietly);
      clients.clear();
    }
  }

  /** Sets what sees each request, as in {@code PUT /bucket/key}, before the server does. */
  void judgeBy(Function<String, Fate> judge) {
    this.judge = judge;
  }

  void passAll() {
    judgeBy(request -> Fate.PASS);
  }

  /**
   * A new folder with a {@code core-site.xml}. Its endpoint, region and credentials are fixed, so
   * the client looks nowhere else for any of them. It gives up soon.
   */
  Path clientSettings() throws IOException {
    Map<String, String> settings = new HashMap<>();
    settings.put("fs.s3a.endpoint", "http://127.0.0.1:" + door.getLocalPort());
    settings.put("fs.s3a.endpoint.region", "us-east-1");
    settings.put("fs.s3a.cross.region.access.enabled", "false");
    settings.put("fs.s3a.path.style.access", "true");
    settings.put("fs.s3a.connection.ssl.enabled", "false");
    settings.put(
        "fs.s3a.aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider");
    settings.put("fs.s3a.access.key", S3Server.ACCESS_KEY);
    settings.put("fs.s3a.secret.key", S3Server.SECRET_KEY);
    settings.put("fs.s3a.attempts.maximum", "0");
    for (String retry : new String[] {"fs.s3a.retry.", "fs.s3a.retry.throttle."}) {
      settings.put(retry + "limit", "1");
      settings.put(retry + "interval", "5ms");
    }
    Path folder = Cli.scratch();
    HadoopSite.write(folder.resolve("core-site.xml"), settings);
    return folder;
  }

  private void accept() {
    try {
      while (true) {
        Socket client = door.accept();
        clients.add(client);
        threads.execute(() -> carryRequests(client));
      }
    } catch (IOException e) {
      // The relay was closed.
    }
  }

  private void carryRequests(Socket client) {
    try (client;
        Socket server = new Socket(door.getInetAddress(), serverPort)) {
      client.setTcpNoDelay(true);
      server.setTcpNoDelay(true);
      AtomicLong allowance = new AtomicLong(Long.MAX_VALUE);
      threads.execute(() -> carryAnswers(server, client, allowance));
      InputStream in = new BufferedInputStream(client.getInputStream());
      while (true) {
        String head = head(in);

        Fate fate =
            judge.apply(URLDecoder.decode(head.substring(0, head.indexOf(" HTTP/")), ISO_8859_1));
        if (fate == Fate.BUSY) {
          client
              .getOutputStream()
              .write(
                  "HTTP/1.1 503 Slow Down\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"
                      .getBytes(ISO_8859_1));
        }
        if (fate == Fate.BUSY || fate == Fate.DROPPED) {
          return;
        }
        allowance.set(fate == Fate.PASS ? Long.MAX_VALUE : fate == Fate.CUT_SHORT ? 1000 : 0);
        server.getOutputStream().write(head.getBytes(ISO_8859_1));
        Matcher length = LENGTH.matcher(head);
        if (length.find()) {
          IOUtils.copyLarge(in, server.getOutputStream(), 0, Long.parseLong(length.group(1)));
        }
      }
    } catch (IOException e) {
      // One side hung up, and now the other is hung up on.
    }
  }

  private static void carryAnswers(Socket server, Socket client, AtomicLong allowance) {
    try (client) {
      InputStream in = server.getInputStream();
      OutputStream out = client.getOutputStream();
      byte[] buffer = new byte[1 << 16];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        // An invitation to send the body is not yet the answer.
        boolean invitation =
            new String(buffer, 0, Math.min(count, 12), ISO_8859_1).equals("HTTP/1.1 100");
        long allowed = invitation ? count : allowance.getAndAdd(-count);
        out.write(buffer, 0, (int) Math.min(count, allowed));
        if (allowed < count) {
          return;
        }
      }
    } catch (IOException e) {
      // One side hung up, and now the other is hung up on.
    }
  }

  private static String head(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      head.append((char) next);
    }
    return head.toString();
  }

  @Override
  public void close() throws IOException {
    door.close();
    threads.shutdownNow();
  }
}
