package io.schwarz.internal.partitioners.subdomain;

/**
 * One subdomain of a grid or mesh, as two patches.
 *
 * @param reach the nodes that it may change, and all cells around them
 * @param share the cells that it owns: each cell of the domain is in exactly one share
 */
public record Subdomain(Patch reach, Patch share) {}
