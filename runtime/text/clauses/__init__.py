"""Reading with eSpeak NG a clause at a time, since a word's sound depends on its neighbours."""
