"""What the two POSIX dialects share: GNU grep 3.8 and sed 4.9 on glibc 2.36."""
