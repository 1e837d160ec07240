/** Encryption at rest, and tokens that are stored as hashes. */
@NullMarked
package dev.postrider.base.crypto;

import org.jspecify.annotations.NullMarked;
