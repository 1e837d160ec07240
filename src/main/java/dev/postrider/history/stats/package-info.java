/** Counts of messages, deliveries and attempts, kept so that reading them never scans history. */
@NullMarked
package dev.postrider.history.stats;

import org.jspecify.annotations.NullMarked;
