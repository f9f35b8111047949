package dealsmith.io.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/**
 * Wraps all that Spark caches, shuffles or collects for us. Kryo, which many clusters set as their
 * serializer, cannot write records or immutable lists, so a parcel asks it for Java serialization.
 */
@DefaultSerializer(JavaSerializer.class)
public record JavaSerialized<T>(T content) implements Serializable {}
