/** The only code that reaches past Vert.x's public API. After an upgrade, its tests say what no longer holds. */
@NullMarked
package dev.postrider.wire.vertx;

import org.jspecify.annotations.NullMarked;
