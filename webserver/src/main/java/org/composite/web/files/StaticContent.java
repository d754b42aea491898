package org.composite.web.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.concurrent.TimeUnit;
import org.composite.api.Region;
import org.composite.api.StateInRegions;
import org.composite.web.api.Content;
import org.composite.web.api.ContentSource;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/**
 * Serves the home's {@code www/}. Each instance keeps a few small files, but needs none, so there
 * is no state to move.
 */
@Component(service = ContentSource.class, property = ContentSource.PREFIX + "=/")
@StateInRegions(keptAfterFault = true)
public final class StaticContent implements ContentSource {
  private static final String INDEX = "index.html";

  private final Path root;
  private final SmallFiles small = new SmallFiles();

  @Activate
  public StaticContent(BundleContext context) {
    root = Path.of(context.getProperty("composite.home"), "www");
  }

  @Override
  public Content find(String path) {
    try {
      if (small.describe(path) instanceof Content unchanged) {
        return unchanged;
      }
      Path file = locate(path);
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (!attributes.isRegularFile()) {
        return Content.none(
            attributes.isDirectory() && !path.endsWith("/")
                ? Content.Outcome.IS_FOLDER
                : Content.Outcome.FORBIDDEN);
      }
      Content found =
          new Content(
              Content.Outcome.FOUND,
              MediaTypes.of(path.endsWith("/") ? INDEX : path),
              attributes.size(),
              SmallFiles.versionOf(attributes),
              attributes.lastModifiedTime().to(TimeUnit.SECONDS),
              /* service= */ "");
      small.offer(path, named(path), file, found);
      return found;
    } catch (AccessDeniedException e) {
      return Content.none(Content.Outcome.FORBIDDEN);
    } catch (FileSystemException e) {
      return Content.none(Content.Outcome.NOT_FOUND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public int read(String path, long version, long offset, Region into, long at, int maxBytes) {
    ByteBuffer room = into.slice(at, maxBytes);
    try {
      if (!small.read(path, version, offset, room)) {
        Path file = locate(path);
        try (FileChannel channel = FileChannel.open(file)) {
          // After the opening, so that a file that took its place is not mistaken for it.
          if (SmallFiles.versionAt(file) == version) {
            channel.read(room, offset);
          }
        }
      }
      return room.position();
    } catch (IOException fileIsGone) {
      return 0;
    }
  }

  /** Follows symbolic links, but only as long as they stay under the root. */
  private Path locate(String path) throws IOException {
    Path file = named(path).toRealPath();
    if (!file.startsWith(root) && !file.startsWith(root.toRealPath())) {
      throw new AccessDeniedException(path);
    }
    return file;
  }

  private Path named(String path) {
    return root.resolve(path.substring(1) + (path.endsWith("/") ? INDEX : ""));
  }
}
