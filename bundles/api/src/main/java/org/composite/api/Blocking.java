package org.composite.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a method of a service interface that waits by design, so that a move need not wait for it.
 *
 * <p>The method must declare {@link InterruptedException} and let it pass. When its component
 * moves, the wait throws one, and the runtime calls the method again in the new instance: the
 * caller sees a single call. Whatever the method does before it waits must therefore be safe to
 * repeat, and a deadline suits it better than a time-out.
 *
 * <p>The waits that a move can end are {@link Region#await}, {@link Io#poll}, {@link
 * Threads#sleepUntil} and calls to other blocking methods.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Blocking {}
