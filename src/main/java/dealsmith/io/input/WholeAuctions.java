package dealsmith.io.input;

import dealsmith.io.input.row.AuctionNotes;
import dealsmith.io.input.row.AuctionNotes.Verdict;
import dealsmith.io.input.row.Mapping;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.spark.JavaSerialized;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.StreamSupport;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Reads a log in which {@code input.columns.record} may have to tell auctions apart. Each task
 * reads as if no id were shared, and notes the record of each auction. The notes are shuffled and
 * judged, and only a task that turns out to have a shared id reads again. The others' first results
 * stand.
 */
final class WholeAuctions {
  /** Opens what one partition holds. */
  @FunctionalInterface
  interface Opener<S> extends Serializable {
    BidStream open(Iterator<S> partition, Mapping mapping);
  }

  /**
   * One thing for a task or from it: some of its notes, a verdict on those, or a piece of its
   * result.
   */
  private record Parcel<T>(
      int task, @Nullable AuctionNotes notes, @Nullable Verdict verdict, @Nullable T result)
      implements Serializable {}

  private WholeAuctions() {}

  static <S, T> JavaRDD<T> read(
      JavaRDD<S> sources,
      InputSettings settings,
      boolean timestamps,
      Opener<S> opener,
      FlatMapFunction<BidStream, T> task) {
    int tasks = sources.getNumPartitions();
    if (tasks == 0 || settings.columns().record().isEmpty()) {
      return sources.mapPartitions(
          part -> task.call(opener.open(part, new Mapping(settings, timestamps))));
    }
    int judges = Math.max(tasks, sources.context().defaultParallelism());
    JavaRDD<Tuple2<Integer, JavaSerialized<Parcel<T>>>> first =
        sources.mapPartitionsWithIndex(
            (index, part) -> {
              AuctionNotes notes = new AuctionNotes();
              Iterator<T> results =
                  task.call(opener.open(part, new Mapping(settings, timestamps).noting(notes)));
              return StreamSupport.stream(
                      Spliterators.spliteratorUnknownSize(results, Spliterator.ORDERED), false)
                  .flatMap(result -> parcels(index, result, notes.release(judges)).stream())
                  .iterator();
            },
            false);
    JavaRDD<JavaSerialized<Parcel<T>>> judged =
        JavaPairRDD.fromJavaRDD(first)
            .partitionBy(new HashPartitioner(judges))
            .values()
            .mapPartitionsToPair(WholeAuctions::judge)
            .partitionBy(new HashPartitioner(tasks))
            .values();
    return sources.zipPartitions(
        judged,
        (part, own) -> {
          List<Parcel<T>> parcels = contents(own);
          Verdict verdict =
              Verdict.of(parcels.stream().map(Parcel::verdict).filter(Objects::nonNull).toList());
          return verdict.isEmpty()
              ? parcels.stream().map(Parcel::result).filter(Objects::nonNull).iterator()
              : task.call(opener.open(part, new Mapping(settings, timestamps).knowing(verdict)));
        });
  }

  /** A piece of a task's result, and its notes so far, each under the number of its judge. */
  private static <T> List<Tuple2<Integer, JavaSerialized<Parcel<T>>>> parcels(
      int task, T result, List<AuctionNotes> notes) {
    List<Tuple2<Integer, JavaSerialized<Parcel<T>>>> parcels = new ArrayList<>();
    parcels.add(new Tuple2<>(task, new JavaSerialized<>(new Parcel<>(task, null, null, result))));
    for (int judge = 0; judge < notes.size(); judge++) {
      if (notes.get(judge).size() > 0) {
        parcels.add(
            new Tuple2<>(
                judge, new JavaSerialized<>(new Parcel<>(task, notes.get(judge), null, null))));
      }
    }
    return parcels;
  }

  private static <T> Iterator<Tuple2<Integer, JavaSerialized<Parcel<T>>>> judge(
      Iterator<JavaSerialized<Parcel<T>>> given) {
    List<Parcel<T>> all = contents(given);
    Iterator<Verdict> verdicts =
        AuctionNotes.judge(all.stream().map(Parcel::notes).filter(Objects::nonNull).toList())
            .iterator();
    all.replaceAll(
        parcel ->
            parcel.notes == null ? parcel : new Parcel<>(parcel.task, null, verdicts.next(), null));
    return all.stream()
        .map(parcel -> new Tuple2<>(parcel.task, new JavaSerialized<>(parcel)))
        .iterator();
  }

  private static <T> List<T> contents(Iterator<JavaSerialized<T>> parcels) {
    List<T> contents = new ArrayList<>();
    parcels.forEachRemaining(parcel -> contents.add(parcel.content()));
    return contents;
  }
}
