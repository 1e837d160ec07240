/** Copies a tenant's set-up from any server that speaks the Svix API. */
@NullMarked
package dev.postrider.cli.svix;

import org.jspecify.annotations.NullMarked;
