package dealsmith.io.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.HashMap;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * A Hadoop configuration that travels with every job, although only the scan reads it. So it goes
 * as one array, and is unpacked when first asked for. Hadoop's own form compresses each entry.
 */
final class PackedConfiguration implements Serializable {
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
