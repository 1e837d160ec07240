/** Prefixed ids that sort by time, and the clock that they and everything else read. */
@NullMarked
package dev.postrider.base.id;

import org.jspecify.annotations.NullMarked;
