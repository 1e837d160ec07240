/** Decides what a recipient is told and when, writes the mail, and sends it. */
@NullMarked
package dev.postrider.alert.mail;

import org.jspecify.annotations.NullMarked;
