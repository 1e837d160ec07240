/** Runs what users write, within limits: scripts, schemas and filters. */
@NullMarked
package dev.postrider.sandbox;

import org.jspecify.annotations.NullMarked;
