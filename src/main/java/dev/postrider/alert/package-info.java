/** Tells people and programs that an endpoint is in trouble, and that it is well again. */
@NullMarked
package dev.postrider.alert;

import org.jspecify.annotations.NullMarked;
