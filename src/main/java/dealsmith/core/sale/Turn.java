package dealsmith.core.sale;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place in the list of deals. A design sets its terms on seeing what reaches it. */
public interface Turn extends Serializable {
  int advertiser();

  /** The deal at this place, or null to leave it out. */
  @Nullable Contract terms(Demand demand, List<Purchase> earlier);
}
