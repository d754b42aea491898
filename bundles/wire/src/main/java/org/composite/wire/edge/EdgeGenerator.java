package org.composite.wire.edge;

import static java.lang.classfile.ClassFile.ACC_FINAL;
import static java.lang.classfile.ClassFile.ACC_PRIVATE;
import static java.lang.classfile.ClassFile.ACC_PUBLIC;
import static java.lang.classfile.ClassFile.ACC_STATIC;
import static java.lang.constant.ConstantDescs.CD_MethodHandle;
import static java.lang.constant.ConstantDescs.CLASS_INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Map;
import org.composite.wire.channel.Operation;

/**
 * Generates the class that a client holds in place of a service. Each method is:
 *
 * <pre>{@code
 * Counters.count(ADDRESS);
 * while (true) {
 *   try {
 *     return ((Service) TARGET.invokeExact()).method(a, b);
 *   } catch (Redirect moved) {}
 * }
 * }</pre>
 *
 * {@code TARGET} is a mutable call site that returns a constant, so the JIT inlines the service
 * whatever the edge has pointed at before, and re-pointing throws that code away. A {@link
 * Blocking} method goes through a {@link Capability.Attempt} instead.
 */
final class EdgeGenerator {
  private static final String TARGET = "TARGET";
  private static final String CAPABILITY = "capability";

  private final ClassDesc self;
  private final ServiceType service;
  private final long counterAddress;

  private EdgeGenerator(ClassDesc self, ServiceType service, long counterAddress) {
    this.self = self;
    this.service = service;
    this.counterAddress = counterAddress;
  }

  /** The name of every edge class to a component, by which {@link DirectCalls} finds its frames. */
  static String nameFor(long provider) {
    return Bytecode.PACKAGE + ".EdgeTo" + provider;
  }

  static Constructor<?> generate(
      ServiceType service, long provider, long counterAddress, MethodHandle target) {
    EdgeGenerator generator =
        new EdgeGenerator(ClassDesc.of(nameFor(provider)), service, counterAddress);
    return Bytecode.define(
        generator.self, service, service.interfaces(), target, generator::members);
  }

  private void members(ClassBuilder builder) {
    Bytecode.constructor(builder, self, Map.of(CAPABILITY, Capability.class));
    builder.withField(TARGET, CD_MethodHandle, ACC_PRIVATE | ACC_STATIC | ACC_FINAL);
    builder.withMethodBody(
        CLASS_INIT_NAME,
        MTD_void,
        ACC_STATIC,
        code ->
            code.ldc(self)
                .invokestatic(
                    Bytecode.describe(GeneratedLoader.class),
                    "targetOf",
                    Bytecode.type(MethodHandle.class, Class.class))
                .putstatic(self, TARGET, CD_MethodHandle)
                .return_());
    for (Operation operation : service.operations()) {
      builder.withMethodBody(
          operation.method().getName(),
          Bytecode.typeOf(operation.method()),
          ACC_PUBLIC,
          code -> {
            code.loadConstant(counterAddress)
                .invokestatic(
                    Bytecode.describe(Counters.class),
                    "count",
                    Bytecode.type(void.class, long.class));
            if (operation.isBlocking()) {
              forwardBlocking(code, operation);
            } else {
              forward(code, operation);
            }
          });
    }
  }

  private void forward(CodeBuilder code, Operation operation) {
    Label start = code.newBoundLabel();
    code.getstatic(self, TARGET, CD_MethodHandle);
    Bytecode.invoke(code, MethodHandle.class, "invokeExact", Object.class);
    invokeService(code, operation);
    code.return_(TypeKind.from(operation.method().getReturnType()));

    Label handler = code.newBoundLabel();
    code.exceptionCatch(start, handler, handler, Bytecode.describe(Redirect.class));
    code.pop().goto_(start);
  }

  private void forwardBlocking(CodeBuilder code, Operation operation) {
    int attempt = code.allocateLocal(TypeKind.REFERENCE);
    Label again = code.newBoundLabel();
    code.aload(0).getfield(self, CAPABILITY, Bytecode.describe(Capability.class));
    Bytecode.invoke(code, Capability.class, "attempt", Capability.Attempt.class);
    code.astore(attempt);

    Label start = code.newBoundLabel();
    Bytecode.invoke(code.aload(attempt), Capability.Attempt.class, "target", Object.class);
    invokeService(code, operation);
    Label end = code.newBoundLabel();
    Bytecode.invoke(code.aload(attempt), Capability.Attempt.class, "end", void.class);
    code.return_(TypeKind.from(operation.method().getReturnType()));

    code.exceptionCatchAll(start, end, code.newBoundLabel());
    Bytecode.invoke(
        code.aload(attempt).swap(),
        Capability.Attempt.class,
        "endOrRethrow",
        void.class,
        Throwable.class);
    code.goto_(again);
  }

  private void invokeService(CodeBuilder code, Operation operation) {
    Method method = operation.method();
    code.checkcast(Bytecode.describe(service.ownerOf(operation)));
    Bytecode.loadParameters(code, method);
    Bytecode.invoke(
        code,
        service.ownerOf(operation),
        method.getName(),
        method.getReturnType(),
        method.getParameterTypes());
  }
}
