/** Reading and writing JSON, and checking what clients send. */
@NullMarked
package dev.postrider.base.json;

import org.jspecify.annotations.NullMarked;
