package org.spindrift.model.external;

import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import org.spindrift.io.files.Location;
import org.spindrift.model.Dynamics;
import org.spindrift.model.FieldDynamics;

/** A user's class or program that implements a model. */
public interface UserCode extends Serializable {
  static Optional<UserCode> behind(Dynamics wrapped) {
    Dynamics dynamics = wrapped.unwrapped();
    if (dynamics instanceof ExternalDynamics external) {
      return Optional.of(external.program());
    }
    if (dynamics instanceof RestartDynamics restarts) {
      return Optional.of(restarts.command().program());
    }
    return dynamics instanceof FieldDynamics steps && steps.field() instanceof JavaModel model
        ? Optional.of(model.type())
        : Optional.empty();
  }

  /** A digest of each of its files, under a name that a message can use. */
  Map<String, String> digests();

  /** Puts what the executors need into a folder that they see. */
  default void share(Location folder) {}

  /** Ends whatever it has started in this JVM. */
  default void release() {}
}
