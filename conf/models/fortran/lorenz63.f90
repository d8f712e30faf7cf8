! Lorenz-63 as an external model. To make it yours, change rates and the parameters' names;
! see docs/models.md.
program lorenz63
  use, intrinsic :: iso_fortran_env, only: dp => real64, output_unit
  implicit none
  character(len=64) :: word
  integer :: members, n, steps, parameters, member, k, status
  real(dp) :: start, dt, number
  real(dp) :: sigma = 10, rho = 28, beta = 8.0_dp / 3
  real(dp) :: state(3)

  write (*, '(a)') 'spindrift 1'
  flush (output_unit)
  do
    read (*, *, iostat=status) word, members, n, steps, start, dt, parameters
    if (is_iostat_end(status)) exit
    if (status /= 0) error stop 'cannot read the request'
    if (n /= size(state)) error stop 'this model has three components'
    do k = 1, parameters
      read (*, *) word, number
      select case (word)
      case ('sigma'); sigma = number
      case ('rho'); rho = number
      case ('beta'); beta = number
      case default; error stop 'the parameters are sigma, rho and beta'
      end select
    end do
    do member = 1, members
      read (*, *) state
      do k = 0, steps - 1
        call step(state, start + k * dt)
      end do
      ! Seventeen digits keep every bit.
      write (*, '(*(es25.16e3))') state
      flush (output_unit)
    end do
    write (*, '(a)') 'done'
    flush (output_unit)
  end do

contains

  pure function rates(x, time)
    real(dp), intent(in) :: x(:), time
    real(dp) :: rates(size(x))
    rates = [sigma * (x(2) - x(1)), x(1) * (rho - x(3)) - x(2), x(1) * x(2) - beta * x(3)]
  end function rates

  ! One step of the classical Runge-Kutta scheme.
  subroutine step(x, time)
    real(dp), intent(inout) :: x(:)
    real(dp), intent(in) :: time
    real(dp), dimension(size(x)) :: k1, k2, k3, k4
    k1 = rates(x, time)
    k2 = rates(x + dt / 2 * k1, time + dt / 2)
    k3 = rates(x + dt / 2 * k2, time + dt / 2)
    k4 = rates(x + dt * k3, time + dt)
    x = x + dt / 6 * k1 + dt / 3 * k2 + dt / 3 * k3 + dt / 6 * k4
  end subroutine step
end program lorenz63
