"""The stages from text to sound, the user's controls, and the records that pass between them."""
