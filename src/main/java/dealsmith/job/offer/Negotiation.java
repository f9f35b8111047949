package dealsmith.job.offer;

import dealsmith.result.Offer;
import java.util.List;

/** A stored result's offers, with its name for messages. Only a night's promise still uses this. */
public record Negotiation(String name, List<Offer> offers) {
  public static Negotiation of(String name, List<Offer> offers) {
    return new Negotiation(name, offers);
  }
}
