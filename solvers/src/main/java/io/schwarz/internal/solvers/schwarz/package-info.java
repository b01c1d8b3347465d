/**
 * The framework, which knows no particular problem: how a problem splits, where its subdomains run, how their
 * corrections combine, and when to stop. Read {@code driver.Driver} first, and then {@code method.AdditiveSchwarz}.
 */
package io.schwarz.internal.solvers.schwarz;
