/** Metrics, traces and the form of log lines. */
@NullMarked
package dev.postrider.dispatch.telemetry;

import org.jspecify.annotations.NullMarked;
