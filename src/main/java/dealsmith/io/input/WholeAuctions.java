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
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.jspecify.annotations.Nullable;
import scala.Function1;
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
                  .flatMap(result -> parcels(index, tasks, result, notes.release(judges)).stream())
                  .iterator();
            },
            false);
    // The first partitions give each task its own result back, and the others are the judges'.
    JavaRDD<JavaSerialized<Parcel<T>>> sent =
        JavaPairRDD.fromJavaRDD(first).partitionBy(new HashPartitioner(tasks + judges)).values();
    JavaRDD<JavaSerialized<Parcel<T>>> verdicts =
        partitions(sent, tasks, tasks + judges)
            .mapPartitionsToPair(WholeAuctions::judge)
            .partitionBy(new HashPartitioner(tasks))
            .values();
    JavaRDD<Parcel<T>> judged =
        partitions(sent, 0, tasks)
            .zipPartitions(
                verdicts,
                (results, found) ->
                    Stream.concat(contents(results).stream(), contents(found).stream()).iterator());
    return sources.zipPartitions(
        judged,
        (part, own) -> {
          List<Parcel<T>> parcels = new ArrayList<>();
          own.forEachRemaining(parcels::add);
          Verdict verdict =
              Verdict.of(parcels.stream().map(Parcel::verdict).filter(Objects::nonNull).toList());
          return verdict.isEmpty()
              ? parcels.stream().map(Parcel::result).filter(Objects::nonNull).iterator()
              : task.call(opener.open(part, new Mapping(settings, timestamps).knowing(verdict)));
        });
  }

  /** A piece of a task's result, and its notes so far, each under the number of its partition. */
  private static <T> List<Tuple2<Integer, JavaSerialized<Parcel<T>>>> parcels(
      int task, int firstJudge, T result, List<AuctionNotes> notes) {
    List<Tuple2<Integer, JavaSerialized<Parcel<T>>>> parcels = new ArrayList<>();
    parcels.add(new Tuple2<>(task, new JavaSerialized<>(new Parcel<>(task, null, null, result))));
    for (int judge = 0; judge < notes.size(); judge++) {
      if (notes.get(judge).size() > 0) {
        parcels.add(
            new Tuple2<>(
                firstJudge + judge,
                new JavaSerialized<>(new Parcel<>(task, notes.get(judge), null, null))));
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
    return all.stream()
        .map(
            parcel ->
                new Tuple2<>(
                    parcel.task,
                    new JavaSerialized<>(new Parcel<T>(parcel.task, null, verdicts.next(), null))))
        .toList()
        .iterator();
  }

  private static <T> JavaRDD<T> partitions(JavaRDD<T> all, int from, int to) {
    return PartitionPruningRDD.create(
            all.rdd(),
            (Function1<Object, Object> & Serializable)
                index -> (int) index >= from && (int) index < to)
        .toJavaRDD();
  }

  private static <T> List<T> contents(Iterator<JavaSerialized<T>> parcels) {
    List<T> contents = new ArrayList<>();
    parcels.forEachRemaining(parcel -> contents.add(parcel.content()));
    return contents;
  }
}
