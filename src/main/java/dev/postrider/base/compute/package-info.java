/** Threads for work that is too slow for an event loop, shared fairly among tenants and endpoints. */
@NullMarked
package dev.postrider.base.compute;

import org.jspecify.annotations.NullMarked;
