/** What autoRecover does: probes of a failing endpoint, and its repair once it answers again. */
@NullMarked
package dev.postrider.history.autorepair;

import org.jspecify.annotations.NullMarked;
