/** The record of who changed what, read a secret, resent or recovered. */
@NullMarked
package dev.postrider.tenancy.audit;

import org.jspecify.annotations.NullMarked;
