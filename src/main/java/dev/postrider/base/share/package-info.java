/** The one way in which a node divides its threads, connections and memory: by tenant, and within a tenant by member. */
@NullMarked
package dev.postrider.base.share;

import org.jspecify.annotations.NullMarked;
