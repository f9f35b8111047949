package dealsmith.core.sale;

import dealsmith.core.policy.Deal;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place in the list of deals. A design sets its terms on seeing what reaches it. */
public interface Pricer extends Serializable {
  int buyer();

  /** The deal at this place, or null to leave it out. */
  @Nullable Deal terms(Demand demand, List<Purchase> earlier);
}
