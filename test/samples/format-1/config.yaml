machine: desk
