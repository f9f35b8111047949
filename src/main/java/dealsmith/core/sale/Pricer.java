package dealsmith.core.sale;

import dealsmith.core.policy.Deal;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place in the list of deals, whose terms are set on seeing the impressions that reach it. */
public interface Pricer extends Serializable {
  int buyer();

  /** The deal at this place, or null to leave the place out. */
  @Nullable Deal terms(Demand demand, List<Purchase> earlier);

  /** A place whose deal is already set. */
  record Fixed(Deal deal) implements Pricer {
    @Override
    public int buyer() {
      return deal.buyer();
    }

    @Override
    public Deal terms(Demand demand, List<Purchase> earlier) {
      return deal;
    }
  }
}
