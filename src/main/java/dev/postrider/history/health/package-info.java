/** How an endpoint is doing, and why. */
@NullMarked
package dev.postrider.history.health;

import org.jspecify.annotations.NullMarked;
