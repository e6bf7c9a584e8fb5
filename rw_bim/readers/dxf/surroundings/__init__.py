"""What a section holds, carries and rests on."""
