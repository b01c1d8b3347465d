package io.schwarz.internal.job.ml;

/** One of MLlib's models, and how its fit went. */
public record Trained<M>(M model, Outcome outcome) {}
