"""Words with offsets, normalisation, sentences and the records that the other layers pass on."""
