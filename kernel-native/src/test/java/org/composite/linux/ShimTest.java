package org.composite.linux;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShimTest {
  @Test
  void memoryPassedOverASocketIsTheSameMemory() throws IOException {
    Sockets.Pair pair = Sockets.pair();
    try (ControlSocket near = new ControlSocket(pair.near());
        ControlSocket far = new ControlSocket(pair.far());
        Descriptor memory = SharedMemory.create("test", 4096);
        SharedMemory original = SharedMemory.map(memory)) {
      near.send(new ControlSocket.Frame(ByteBuffer.wrap(new byte[] {1, 2, 3}), List.of(memory)));
      ControlSocket.Frame frame = far.receive();
      try (Descriptor passed = frame.descriptors().getFirst();
          SharedMemory copy = SharedMemory.mapReadOnly(passed)) {
        original.segment().set(JAVA_INT, 8, 42);
        assertThat(copy.segment().get(JAVA_INT, 8)).isEqualTo(42);
        assertThat(frame.bytes().array()).containsExactly(1, 2, 3);
      }
      near.shutdown();
      assertThatThrownBy(far::receive).isInstanceOf(EOFException.class);
    }
  }

  @Test
  void memoryCannotBeResizedAndOnlySealedMemoryIsMapped(@TempDir Path folder) throws IOException {
    try (Descriptor memory = SharedMemory.create("test", 4096);
        FileChannel file = FileChannel.open(memory.path(), StandardOpenOption.WRITE);
        Descriptor other = Descriptor.openDirectory(folder)) {
      assertThatThrownBy(() -> file.truncate(0)).isInstanceOf(IOException.class);
      assertThatThrownBy(() -> SharedMemory.map(other)).hasMessageContaining("not sealed");
    }
  }

  @Test
  void aFutexSleepsOnlyOnTheExpectedValueAndWakes() throws Exception {
    try (Descriptor memory = SharedMemory.create("test", 4096);
        SharedMemory mapped = SharedMemory.map(memory)) {
      Futex.await(mapped.segment(), 0, 1, Futex.FOREVER);
      Thread sleeper =
          Thread.ofPlatform().start(() -> Futex.await(mapped.segment(), 0, 0, Futex.FOREVER));
      await().until(() -> Futex.wake(mapped.segment(), 0, 1) == 1);
      sleeper.join();
      assertThat(Futex.wake(mapped.segment(), 0, 1)).isZero();
    }
  }

  @Test
  void aWaitTakesNothingAndLastBytesAndTheEndAreTwoReports() throws IOException {
    Sockets.Pair pair = Sockets.pair();
    try (Descriptor near = pair.near();
        Descriptor far = pair.far();
        Descriptor poller = Poller.create();
        Descriptor alarm = Poller.createAlarm()) {
      Poller.watch(poller, far, 7);
      assertThat(Poller.take(poller)).as("it can be written to").containsExactly(7);
      assertThat(Poller.await(poller, alarm, 0)).isFalse();

      Sockets.write(near, new byte[1], 0, 1);
      Sockets.shutdownOutput(near);
      assertThat(Poller.await(poller, alarm, 0)).isTrue();
      assertThat(Poller.take(poller)).containsExactly(7, 7);
      assertThat(Poller.take(poller)).isEmpty();
    }
  }

  @Test
  void aChildReportsHowItEnded() throws IOException {
    Sockets.Pair pair = Sockets.pair();
    try (Descriptor near = pair.near();
        Descriptor far = pair.far()) {
      assertThat(
              ChildProcess.spawn(List.of("/bin/sh", "-c", "printf hi >&3; exit 3"), far, far)
                  .reap())
          .isEqualTo("exited with status 3");
      assertThat(Sockets.read(near, new byte[8], 0, 8)).isEqualTo(2);
      ChildProcess waiting =
          ChildProcess.spawn(List.of("/bin/sh", "-c", "read line <&3"), far, far);
      waiting.kill();
      assertThat(waiting.reap()).isEqualTo("was killed by SIGKILL");
      assertThatThrownBy(() -> ChildProcess.spawn(List.of("/absent"), far, far))
          .hasMessage("cannot start /absent: No such file or directory");
    }
  }

  @Test
  void aThreadRunsWhereItIsPlaced() throws Exception {
    BitSet allowed = Cpus.allowed();
    BitSet last = new BitSet();
    last.set(allowed.length() - 1);
    try {
      Cpus.restrictTo(last);
      assertThat(Cpus.current()).isEqualTo(allowed.length() - 1);
    } finally {
      Cpus.restrictTo(allowed);
    }
  }

  @Test
  void javaAndCAgreeOnTheirLimits() throws IOException {
    assertThat(Files.readString(Path.of("src/main/c/composite.h")))
        .contains(
            "#define CMP_MAX_DESCRIPTORS " + ControlSocket.MAX_DESCRIPTORS + "\n",
            "#define CMP_MAX_EVENTS " + Poller.MAX_EVENTS + "\n");
  }
}
