/**
 * report.html: one offline page for a run or a sweep, drawn from what its folder stores. Read {@link RunReport} first.
 */
@NullMarked
package io.schwarz.internal.job.report;

import org.jspecify.annotations.NullMarked;
