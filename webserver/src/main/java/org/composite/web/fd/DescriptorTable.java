package org.composite.web.fd;

import java.io.IOException;
import org.composite.api.Io;
import org.composite.api.Region;
import org.composite.api.Regions;
import org.composite.api.StateInRegions;
import org.composite.api.sync.Locks;
import org.composite.api.sync.SlotTable;
import org.composite.web.api.Descriptors;
import org.composite.web.api.Http;
import org.composite.web.api.Streams;
import org.composite.web.api.Transport;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Translates a descriptor into a stream of the transport or of the HTTP parser. */
@Component(service = Descriptors.class)
@StateInRegions(keptAfterFault = true)
public final class DescriptorTable implements Descriptors {
  private static final int KIND = 0;
  private static final int STREAM = 4;
  private static final int DESCRIPTOR_BYTES = 8;
  private static final int SOCKET = 1;
  private static final int HTTP = 2;

  private final Transport transport;
  private final Http http;
  private final SlotTable table;

  @Activate
  public DescriptorTable(
      @Reference Transport transport,
      @Reference Http http,
      @Reference Regions regions,
      @Reference Locks locks) {
    this.transport = transport;
    this.http = http;
    // Room for every stream that those two can give, so a descriptor is never what runs out.
    table =
        new SlotTable(
            regions,
            locks,
            "descriptors",
            Io.MAX_LISTENERS + 2 * MAX_CONNECTIONS,
            DESCRIPTOR_BYTES);
  }

  @Override
  public int listen(int port) throws IOException {
    return describe(SOCKET, transport.listen(port));
  }

  @Override
  public int accept(int listener) throws IOException {
    return describe(SOCKET, transport.accept(socket(listener)));
  }

  @Override
  public int openHttp(int event) {
    return describe(HTTP, http.open(event));
  }

  @Override
  public int drain(int descriptor, Region into, long at, int maxBytes) throws IOException {
    if (field(descriptor, KIND) != HTTP) {
      throw new IOException("descriptor " + descriptor + " is not an HTTP stream");
    }
    return http.drain(field(descriptor, STREAM), into, at, maxBytes);
  }

  @Override
  public void watch(int descriptor, int event) throws IOException {
    transport.watch(socket(descriptor), event);
  }

  @Override
  public void poll() throws IOException {
    transport.poll();
  }

  @Override
  public void shutdownOutput(int descriptor) throws IOException {
    transport.shutdownOutput(socket(descriptor));
  }

  @Override
  public int read(int descriptor, Region into, long at, int maxBytes) throws IOException {
    return ownerOf(descriptor).read(field(descriptor, STREAM), into, at, maxBytes);
  }

  @Override
  public int write(int descriptor, Region from, long at, int length) throws IOException {
    return ownerOf(descriptor).write(field(descriptor, STREAM), from, at, length);
  }

  @Override
  public void close(int descriptor) throws IOException {
    Streams owner = ownerOf(descriptor);
    int stream = field(descriptor, STREAM);
    table.free(descriptor);
    owner.close(stream);
  }

  private int describe(int kind, int stream) {
    if (stream == NONE) {
      return NONE;
    }
    int descriptor = table.allocate();
    table.region().putInt(table.offset(descriptor) + KIND, kind);
    table.region().putInt(table.offset(descriptor) + STREAM, stream);
    return descriptor;
  }

  private Streams ownerOf(int descriptor) {
    return field(descriptor, KIND) == SOCKET ? transport : http;
  }

  private int socket(int descriptor) throws IOException {
    if (field(descriptor, KIND) != SOCKET) {
      throw new IOException("descriptor " + descriptor + " is not a socket");
    }
    return field(descriptor, STREAM);
  }

  private int field(int descriptor, int field) {
    return table.region().getInt(table.offset(descriptor) + field);
  }
}
