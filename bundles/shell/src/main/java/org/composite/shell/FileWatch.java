package org.composite.shell;

import java.io.File;
import java.util.function.Consumer;
import org.apache.felix.fileinstall.ArtifactInstaller;

/** Hears from File Install that a file has come, changed or gone, and passes on its name. */
record FileWatch(String extension, Consumer<String> changed) implements ArtifactInstaller {
  @Override
  public boolean canHandle(File file) {
    return file.getName().endsWith(extension);
  }

  @Override
  public void install(File file) {
    changed.accept(file.getName());
  }

  @Override
  public void update(File file) {
    changed.accept(file.getName());
  }

  @Override
  public void uninstall(File file) {
    changed.accept(file.getName());
  }
}
