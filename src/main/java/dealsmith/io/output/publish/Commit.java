package dealsmith.io.output.publish;

import java.io.IOException;
import java.util.Map;

/** A way to replace the files of a folder that survives a kill at any moment. */
interface Commit {
  /** Replaces the published files with these. The last file marks the result as complete. */
  void publish(Map<String, byte[]> files) throws IOException;

  /** Leaves the folder as a run that was never interrupted would have. */
  void recover() throws IOException;
}
