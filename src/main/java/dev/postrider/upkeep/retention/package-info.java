/** Deleting what has grown old, and erasing what was deleted. */
@NullMarked
package dev.postrider.upkeep.retention;

import org.jspecify.annotations.NullMarked;
