package dealsmith.io.input;

import dealsmith.io.input.row.AuctionNotes;
import dealsmith.io.input.row.AuctionNotes.Verdict;
import dealsmith.io.input.row.Mapping;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.spark.JavaSerialized;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import scala.Tuple2;

/**
 * Reads a log, with a read before it where {@code input.columns.record} has to tell auctions apart.
 * The first read shuffles a note per auction, and each task of the second gets the verdict on its
 * own.
 */
final class WholeAuctions {
  private static final int BATCH_NOTES = 1_000_000;

  /** Opens what one partition holds. */
  @FunctionalInterface
  interface Opener<S> extends Serializable {
    BidStream open(Iterator<S> partition, Mapping mapping);
  }

  private record Noted(int task, AuctionNotes notes) implements Serializable {}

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
    JavaRDD<Tuple2<Integer, JavaSerialized<Noted>>> noted =
        sources.mapPartitionsWithIndex(
            (index, part) -> {
              AuctionNotes notes = new AuctionNotes();
              Mapping mapping = new Mapping(settings, timestamps).noting(notes);
              return new Batches(index, opener.open(part, mapping), notes, judges);
            },
            false);
    JavaRDD<JavaSerialized<Verdict>> verdicts =
        JavaPairRDD.fromJavaRDD(noted)
            .partitionBy(new HashPartitioner(judges))
            .values()
            .mapPartitionsToPair(WholeAuctions::judge)
            .partitionBy(new HashPartitioner(tasks))
            .values();
    return sources.zipPartitions(
        verdicts,
        (part, own) -> {
          Mapping mapping = new Mapping(settings, timestamps).knowing(Verdict.of(contents(own)));
          return task.call(opener.open(part, mapping));
        });
  }

  private static Iterator<Tuple2<Integer, JavaSerialized<Verdict>>> judge(
      Iterator<JavaSerialized<Noted>> parcels) {
    List<Noted> all = contents(parcels);
    List<Verdict> verdicts = AuctionNotes.judge(all.stream().map(Noted::notes).toList());
    return IntStream.range(0, all.size())
        .mapToObj(i -> new Tuple2<>(all.get(i).task, new JavaSerialized<>(verdicts.get(i))))
        .iterator();
  }

  private static <T> List<T> contents(Iterator<JavaSerialized<T>> parcels) {
    List<T> contents = new ArrayList<>();
    parcels.forEachRemaining(parcel -> contents.add(parcel.content()));
    return contents;
  }

  /** A task's notes, by judge. Trouble with a file is left for the second read to report. */
  private static final class Batches implements Iterator<Tuple2<Integer, JavaSerialized<Noted>>> {
    private final int task;
    private final BidStream bids;
    private final AuctionNotes notes;
    private final int judges;
    private Iterator<Tuple2<Integer, JavaSerialized<Noted>>> batch = Collections.emptyIterator();
    private boolean more = true;

    Batches(int task, BidStream bids, AuctionNotes notes, int judges) {
      this.task = task;
      this.bids = bids;
      this.notes = notes;
      this.judges = judges;
    }

    @Override
    public boolean hasNext() {
      if (more && !batch.hasNext()) {
        while (more && notes.size() < BATCH_NOTES) {
          more = bids.next() != null;
        }
        List<AuctionNotes> parts = notes.release(judges);
        batch =
            IntStream.range(0, judges)
                .filter(judge -> parts.get(judge).size() > 0)
                .mapToObj(
                    judge ->
                        new Tuple2<>(
                            judge, new JavaSerialized<>(new Noted(task, parts.get(judge)))))
                .iterator();
      }
      return batch.hasNext();
    }

    @Override
    public Tuple2<Integer, JavaSerialized<Noted>> next() {
      return batch.next();
    }
  }
}
