package org.composite.web.content;

import java.util.List;
import java.util.Map;
import org.composite.web.api.Content;
import org.composite.web.api.ContentLookup;
import org.composite.web.api.ContentSource;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/**
 * Sends each request to the source with the longest matching prefix. It has no state and imports
 * nothing from the runtime: Composite finds by itself that it can move.
 */
@Component
public final class ContentManager implements ContentLookup {
  @Reference(service = ContentSource.class)
  private volatile List<Map.Entry<Map<String, Object>, ContentSource>> sources;

  @SuppressWarnings("NullAway.Init") // Declarative Services sets the field.
  public ContentManager() {}

  @Override
  public Content find(String path, int maxBytes) {
    return sourceOf(path) instanceof ContentSource source
        ? source.find(path, maxBytes)
        : Content.none(Content.Outcome.NOT_FOUND);
  }

  @Override
  public byte @Nullable [] read(String path, long version, long offset, int maxBytes) {
    return sourceOf(path) instanceof ContentSource source
        ? source.read(path, version, offset, maxBytes)
        : null;
  }

  private @Nullable ContentSource sourceOf(String path) {
    ContentSource best = null;
    int longest = -1;
    for (Map.Entry<Map<String, Object>, ContentSource> source : sources) {
      if (source.getKey().get(ContentSource.PREFIX) instanceof String prefix
          && prefix.length() >= longest
          && path.startsWith(prefix)) {
        best = source.getValue();
        longest = prefix.length();
      }
    }
    return best;
  }
}
