"""The code that both POSIX dialects share. It follows GNU grep 3.8 and sed 4.9 on glibc 2.36."""
