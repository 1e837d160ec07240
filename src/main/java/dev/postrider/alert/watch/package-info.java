/** Notices when an endpoint's state changes, and announces that once. */
@NullMarked
package dev.postrider.alert.watch;

import org.jspecify.annotations.NullMarked;
