package org.composite.wire.control;

/** Why one of a bundle's Declarative Services components does not run. */
public record Problem(boolean activationFailed, String description) {}
