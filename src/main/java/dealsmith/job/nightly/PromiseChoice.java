package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.job.RunContext;
import dealsmith.job.settings.Settings;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.util.Optional;

/** Chooses what a day replays. Pinning changes that only for a day that has no result yet. */
record PromiseChoice(History history, Optional<Pin> pin, Settings.Schedule schedule) {
  Optional<Promise> of(LocalDate day, Optional<Summary> previous, String currency, RunContext run) {
    Optional<Summary> stored = history.of(day);
    Optional<Promise> promise =
        previous
            .filter(Pin::hasProposal)
            .map(night -> Promise.of(requireNonNull(night.night()).date(), night));
    if (pin.isPresent() && stored.map(pin.get()::wasReplayedBy).orElse(true)) {
      Pin pinned = pin.get();
      if (stored.isEmpty() ? pinned.appliesTo(day) : !pinned.designedOn().contains(day)) {
        return Optional.of(Promise.of(Pin.REPLAYED, pinned.summary()));
      }
      if (pinned.designedOn().isEmpty() && schedule.pinnedFrom() == null) {
        run.warn(
            "The pinned proposal was not replayed. The days of its log are not known, so it applies"
                + " from "
                + pinned.from()
                + ", the day after it was made. Set nightly.pinned-from to the day after that log"
                + " ends.");
      }
    } else if (stored
        .map(Summary::night)
        .map(Night::replayed)
        .filter(Pin.REPLAYED::equals)
        .isPresent()) {
      promise = stored.map(Promise::recordedIn);
    }
    if (promise.filter(it -> !it.currency().equals(currency)).isPresent()) {
      run.warn("The currency is now " + currency + ", so the previous proposal was not replayed.");
      return Optional.empty();
    }
    return promise;
  }
}
