/** The stored queue of mail, and its daily limits. */
@NullMarked
package dev.postrider.alert.queue;

import org.jspecify.annotations.NullMarked;
