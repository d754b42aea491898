package org.composite.launcher;

import java.util.concurrent.Callable;
import org.composite.kernel.admin.OperatorException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Stops a running system. */
@Command(name = "stop", description = "Stops the system, and returns when its processes are gone.")
final class StopCommand implements Callable<Integer> {
  @Mixin private HomeOption home = new HomeOption();

  @Override
  public Integer call() throws OperatorException {
    try (Connection connection = Connection.to(home.resolve())) {
      connection.stopSystem();
    }
    return 0;
  }
}
